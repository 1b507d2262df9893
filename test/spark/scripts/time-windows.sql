CREATE VIEW busiest AS SELECT * FROM bars QUALIFY row_number() OVER (PARTITION BY symbol ORDER BY volume DESC, span) <= :n;
CREATE VIEW bars AS SELECT 'replaced below';
CREATE OR REPLACE TEMP VIEW bars (symbol, span, volume, high) AS
  SELECT sym, window, sum(qty), max(price) FROM (SELECT * FROM ticks) GROUP BY sym, window(ts, '1 day', '12 hours');

SELECT * FROM busiest ORDER BY symbol, span;
