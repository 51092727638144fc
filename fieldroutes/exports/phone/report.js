// Records as the text of a report. intake/visits/phone_text.py describes the form, and reads it.
const Report = (() => {
  const LETTERS = { made: "v", missed: "m", closed: "c" };
  const hex = (number, length) => number.toString(16).padStart(length, "0").slice(-length);
  const bytes = (text) => new TextEncoder().encode(text);
  const wellFormed = (text) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes(text));

  function crc32(text) {
    let crc = -1;
    for (const byte of bytes(text)) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc >>> 0;
  }

  // Chats take _, * and ~ for formatting.
  const encoded = (text) =>
    encodeURIComponent(wellFormed(text)).replace(
      /[_*~!'()]/g,
      (sign) => `%${hex(sign.charCodeAt(0), 2)}`,
    );

  // A name is only for people, and must not look like a note or a tag.
  const plain = (text) =>
    text.replace(/"/g, "'").replace(/\[/g, "(").replace(/]/g, ")").replace(/\s+/g, " ").trim();

  const quoted = (note) =>
    JSON.stringify(note).replace(
      /\[(?=fr)|[\u0085\u200e\u200f\u2028-\u202e]/g,
      (sign) => `\\u${hex(sign.charCodeAt(0), 4)}`,
    );

  function line(record, words) {
    const { rep, day, shop, outcome } = record;
    const note = wellFormed(record.note).trim();
    const facts = `${LETTERS[outcome]}/${record.at.toString(36)}`;
    const essence = note.normalize("NFC").replace(/[ \t\n\u00a0]/g, "");
    const checks = hex(crc32(`${day}/${rep}/${shop}/${facts}`), 4) + hex(crc32(essence), 2);
    const said = `${record.number}. ${words[outcome]}: ${plain(record.name)}`;
    return `${said}${note && ` ${quoted(note)}`} [fr/${encoded(shop)}/${facts}/${checks}]`;
  }

  function ofDay(records, words) {
    const [{ rep, day, dayName }] = records;
    const tag = `[fr1/${day.replace(/-/g, "")}/${encoded(rep)}/${records.length}]`;
    const heading = `${words.report} · ${plain(rep)} · ${dayName} ${tag}`;
    const inOrder = [...records].sort((a, b) => a.number - b.number);
    return [heading, ...inOrder.map((record) => line(record, words))].join("\n");
  }

  return {
    // The records are of one rep.
    text(records, words) {
      const days = [...new Set(records.map((record) => record.day))].sort();
      const parts = days.map((day) => records.filter((record) => record.day === day));
      return parts.map((part) => ofDay(part, words)).join("\n\n");
    },
  };
})();
