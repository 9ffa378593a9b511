/** An optional date with the year first, a time of day, and an optional zone. */
const DATE_TIME =
  /^(?:(\d{4})[-/.](\d\d?)[-/.](\d\d?)[T _]+)?(\d\d?):([0-5]\d):([0-5]\d|60)(?:[.,:](\d+))? ?(?:Z|UTC|GMT|([-+])(\d\d):?(\d\d)?)?$/i;
/** Minutes and seconds, as a spreadsheet shows a time with a fraction. */
const MINUTES = /^(\d\d?):([0-5]\d[.,]\d+)$/;

/**
 * Reads an ISO 8601 date and time, or a time of day, as milliseconds. It keeps fractions of a millisecond, and takes a
 * time with no zone as UTC. Anything else is NaN.
 */
export function parseDateTime(text: string): number {
  const match = DATE_TIME.exec(text);
  if (!match) {
    const [, minutes, seconds] = MINUTES.exec(text) ?? [];
    return (Number(minutes) * 60 + Number(seconds?.replace(",", "."))) * 1000;
  }
  const [
    ,
    year = 1970,
    month = 1,
    day = 1,
    hours,
    minutes,
    seconds,
    fraction = 0,
    sign,
    zoneHours = 0,
    zoneMinutes = 0,
  ] = match;
  if (+month < 1 || +month > 12 || +day < 1 || +day > 31 || +hours > 24) return NaN;
  const zone = (sign === "-" ? -1 : 1) * (+zoneHours * 60 + +zoneMinutes);
  return Date.UTC(+year, +month - 1, +day, +hours, +minutes - zone, +seconds) + Number(`0.${fraction}`) * 1000;
}
