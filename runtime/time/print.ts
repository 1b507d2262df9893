import { civil, clockField, HOUR, MINUTE, microsOfMinute, SECOND } from "./calendar.ts";

// Dates and timestamps as CAST(… AS STRING) prints them.

/** The size of a whole number, with zeros in front. */
export function padDigits(value: number, width: number): string {
  return String(Math.abs(value)).padStart(width, "0");
}

export function formatDate(date: number): string {
  const { year, month, day } = civil(date);
  return `${year < 0 ? "-" : year > 9999 ? "+" : ""}${padDigits(year, 4)}-${padDigits(month, 2)}-${padDigits(day, 2)}`;
}

export function formatTimestamp(local: number): string {
  const hour = padDigits(clockField(local, HOUR, 24), 2);
  const minute = padDigits(clockField(local, MINUTE, 60), 2);
  const second = padDigits(clockField(local, SECOND, 60), 2);
  return `${formatDate(local)} ${hour}:${minute}:${second}${formatFraction(microsOfMinute(local) % 1e6)}`;
}

export function formatFraction(micros: number): string {
  return micros === 0 ? "" : `.${padDigits(micros, 6).replace(/0+$/, "")}`;
}
