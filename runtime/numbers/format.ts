// Java's way of printing floating-point numbers: the fewest digits that tell one from its neighbours, but at least two.

export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (!Number.isFinite(value)) return String(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = value.toExponential();
  return (shortest.includes(".") ? shortest : value.toExponential(1)).replace(/e\+?/, "E");
}

export function formatFloat(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return formatDouble(value);
  let digits = 2;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  // Of two that are equally near, JavaScript takes the larger and Java the even one.
  const longer = value.toExponential(digits);
  const lower = Number(longer.replace(/([02468])5e/, "$1e"));
  const takesLower = Number(longer) === value && lower !== value && Math.fround(lower) === value;
  return formatDouble(takesLower ? lower : Number(value.toPrecision(digits)));
}
