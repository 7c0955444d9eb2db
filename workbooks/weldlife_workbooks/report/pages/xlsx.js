"use strict";
// A workbook of one sheet. Unlike CSV, it opens alike in every language of Excel, and a text
// in it is never taken for a formula. A cell is a text, or a day as the days since 1970.
function workbookOf(sheetName, rows) {
  const OFFICE = "http://schemas.openxmlformats.org/";
  const MAIN = `xmlns="${OFFICE}spreadsheetml/2006/main"`;
  const RELATED = `${OFFICE}officeDocument/2006/relationships`;
  const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
  const SERIAL_OF_1970 = 25569;
  const [HEADER, TEXT, DAY] = [1, 2, 3];

  const escaped = (text) => text
    .replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_")
    .replace(/[\x00-\x08\x0b-\x1f\ufffe\uffff]/g, "\ufffd")
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const address = (column, row) => String.fromCharCode(65 + column) + (row + 1);
  const cell = (value, column, row) => {
    const start = `<c r="${address(column, row)}"`;
    if (typeof value === "number") return `${start} s="${DAY}"><v>${value + SERIAL_OF_1970}</v></c>`;
    const text = `<is><t xml:space="preserve">${escaped(value)}</t></is>`;
    return value && `${start} s="${row ? TEXT : HEADER}" t="inlineStr">${text}</c>`;
  };
  const widths = rows[0].map((_, n) => {
    const longest = rows.reduce((most, row) => Math.max(most, String(row[n] ?? "").length), 10);
    return `<col min="${n + 1}" max="${n + 1}" width="${Math.min(longest, 50) + 3}" customWidth="1"/>`;
  });
  const lines = rows.map((row, r) => `<row r="${r + 1}">${row.map((v, c) => cell(v, c, r)).join("")}</row>`);
  const relations = (...pairs) => `<Relationships xmlns="${OFFICE}package/2006/relationships">${
    pairs.map(([type, target], n) => `<Relationship Id="rId${n + 1}" Type="${RELATED}/${type}" Target="${target}"/>`).join("")
  }</Relationships>`;
  const font = (more) => `<font>${more}<sz val="11"/><name val="Calibri"/></font>`;
  const style = (format, face, more = "") =>
    `<xf numFmtId="${format}" fontId="${face}" fillId="0" borderId="0" ${more}/>`;

  return new Blob(zipped({
    "[Content_Types].xml": `<Types xmlns="${OFFICE}package/2006/content-types">`
      + '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
      + '<Default Extension="xml" ContentType="application/xml"/>'
      + `<Override PartName="/xl/workbook.xml" ContentType="${TYPE}sheet.main+xml"/>`
      + `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${TYPE}worksheet+xml"/>`
      + `<Override PartName="/xl/styles.xml" ContentType="${TYPE}styles+xml"/></Types>`,
    "_rels/.rels": relations(["officeDocument", "xl/workbook.xml"]),
    "xl/_rels/workbook.xml.rels": relations(["worksheet", "worksheets/sheet1.xml"], ["styles", "styles.xml"]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATED}"><bookViews><workbookView/></bookViews><sheets>`
      + `<sheet name="${escaped(sheetName)}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/styles.xml": `<styleSheet ${MAIN}><fonts count="2">${font("")}${font("<b/>")}</fonts>`
      + '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
      + '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
      + `<cellStyleXfs count="1">${style(0, 0)}</cellStyleXfs><cellXfs count="4">${style(0, 0, 'xfId="0"')}`
      + style(0, 1, 'xfId="0" applyFont="1"') + style(0, 0, 'xfId="0" quotePrefix="1"')
      + `${style(14, 0, 'xfId="0" applyNumberFormat="1"')}</cellXfs>`
      + '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
    "xl/worksheets/sheet1.xml": `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">`
      + '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
      + `<cols>${widths.join("")}</cols><sheetData>${lines.join("")}</sheetData></worksheet>`,
  }), { type: `${TYPE}sheet` });
}

// The parts of a zip file that stores its members without compression.
function zipped(members) {
  const bytesOf = (text) => new TextEncoder().encode(text);
  const table = Uint32Array.from({ length: 256 }, (_, n) => {
    for (let bit = 0; bit < 8; bit++) n = n & 1 ? 0xedb88320 ^ (n >>> 1) : n >>> 1;
    return n;
  });
  const crc32 = (bytes) => ~bytes.reduce((crc, byte) => table[(crc ^ byte) & 255] ^ (crc >>> 8), -1);
  const short = (n) => [n & 255, (n >>> 8) & 255];
  const long = (n) => [...short(n), ...short(n >>> 16)];
  const FIRST_DAY = 33;
  const parts = [], directory = [];
  let offset = 0;
  for (const [path, xml] of Object.entries(members)) {
    const name = bytesOf(path), content = bytesOf(`<?xml version="1.0" encoding="UTF-8"?>${xml}`);
    const facts = [
      ...[20, 0, 0, 0, FIRST_DAY].flatMap(short),
      ...[crc32(content), content.length, content.length].flatMap(long),
      ...[name.length, 0].flatMap(short),
    ];
    const header = Uint8Array.from([...long(0x04034b50), ...facts, ...name]);
    directory.push(...long(0x02014b50), ...short(20), ...facts, ...Array(10).fill(0), ...long(offset), ...name);
    parts.push(header, content);
    offset += header.length + content.length;
  }
  const count = short(parts.length / 2);
  const end = [...long(0x06054b50), ...long(0), ...count, ...count, ...long(directory.length), ...long(offset), 0, 0];
  return [...parts, Uint8Array.from([...directory, ...end])];
}
