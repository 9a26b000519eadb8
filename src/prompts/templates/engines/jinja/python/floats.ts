import { spendOnText } from "./limits";

/** Floats in digits, as Python writes them. It rounds a tie to the even digit, where `toFixed` rounds it up. */

/** A finite number's magnitude times ten to the power of `places`, rounded exactly. */
export function scaled(value: number, places: number): bigint {
  spendOnText(Math.abs(places) * 1000);
  let [whole, denominator] = [Math.abs(value), 1n];
  for (; !Number.isInteger(whole); whole *= 2) denominator *= 2n;
  const shift = 10n ** BigInt(Math.abs(places));
  return places < 0 ? nearest(BigInt(whole), denominator * shift) : nearest(BigInt(whole) * shift, denominator);
}

/** The whole number nearest to a fraction that is not negative. */
export function nearest(numerator: bigint, denominator: bigint): bigint {
  const [quotient, twiceRest] = [numerator / denominator, (numerator % denominator) * 2n];
  return twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

function exponentText(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function pointed(digits: bigint, places: number): string {
  const text = String(digits).padStart(places + 1, "0");
  return places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`;
}

function scientific(value: number, places: number): { mantissa: string; exponent: number } {
  let exponent = Number(value.toExponential(30).split("e")[1]);
  if (String(scaled(value, places - exponent)).length > places + 1) exponent++;
  return { mantissa: pointed(scaled(value, places - exponent), places), exponent };
}

/** A number's magnitude in the notation `f`, `e` or `g`. */
export function floatDigits(value: number, notation: string, precision: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : "inf";
  if (notation === "f") return pointed(scaled(value, precision), precision);
  const places = notation === "e" ? precision : Math.max(0, precision - 1);
  const { mantissa, exponent } = scientific(value, places);
  if (notation === "e") return mantissa + exponentText(exponent);
  const short = (text: string): string => (text.includes(".") ? text.replace(/\.?0*$/, "") : text);
  return exponent < -4 || exponent > places
    ? short(mantissa) + exponentText(exponent)
    : short(floatDigits(value, "f", places - exponent));
}

export function floatRepr(value: number): string {
  const [sign, size] = [isNegative(value) ? "-" : "", Math.abs(value)];
  if (!Number.isFinite(value)) return sign + floatDigits(value, "f", 0);
  const [mantissa, exponent] = size.toExponential().split("e");
  if (Number(exponent) < -4 || Number(exponent) >= 16) return sign + mantissa + exponentText(Number(exponent));
  return `${sign}${size}${Number.isInteger(size) ? ".0" : ""}`;
}
