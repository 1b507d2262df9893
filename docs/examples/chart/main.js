import { run } from "./moving-average.sql";

const prices = Array.from({ length: 365 }, (_, i) => ({
  day: new Date(Date.UTC(2025, 0, 1 + i)),
  price: 100 + i / 5 + 45 * Math.sin(i / 35) + 14 * Math.sin(i * i),
}));

const rows = run(prices);

for (const column of ["price", "average"]) {
  const points = rows.map((row, i) => `${2 * i},${400 - 1.6 * row[column]}`);
  document.getElementById(column).setAttribute("points", points.join(" "));
}
document.getElementById("latest").value = rows.at(-1).average.toFixed(2);
