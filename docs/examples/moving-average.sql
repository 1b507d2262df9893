-- Each symbol's closing price, beside its average over the last three trading days.
SELECT symbol, day, close,
       round(avg(close) OVER (PARTITION BY symbol ORDER BY day ROWS 2 PRECEDING), 2) AS average
FROM prices
ORDER BY symbol, day;
