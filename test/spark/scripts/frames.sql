-- Unnamed and repeated columns, a parameter in a frame, and a day that has 23 hours.
SELECT sym, ts, note,
       avg(price) OVER (w_rows), avg(price) OVER (w_rows),
       sum(qty) OVER (PARTITION BY sym ORDER BY ts RANGE INTERVAL 1 DAY PRECEDING) AS day_qty,
       lag(price) IGNORE NULLS OVER (PARTITION BY sym ORDER BY ts) AS previous,
       collect_list(ts) OVER w_rows AS recent,
       rank() OVER (ORDER BY price DESC) AS place
FROM ticks
WINDOW w_rows AS (PARTITION BY sym ORDER BY ts ROWS :n PRECEDING)
ORDER BY sym, ts;
