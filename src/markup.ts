/** Text that stays text in XML, SVG and HTML, as content or as a quoted attribute. */
export function escapeMarkup(text: string): string {
  // XML cannot hold control characters or lone surrogates at all, even escaped.
  return text
    .replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}
