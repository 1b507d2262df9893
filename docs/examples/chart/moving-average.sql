CREATE TABLE prices (day DATE NOT NULL, price DOUBLE NOT NULL);

SELECT day, price, avg(price) OVER (ORDER BY day ROWS 29 PRECEDING) AS average
FROM prices;
