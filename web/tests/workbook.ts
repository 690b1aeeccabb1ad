/** The least that is a workbook: a zip archive without compression, with a part for each sheet. */

import { crc32 } from "node:zlib";

const SCHEMAS = "http://schemas.openxmlformats.org";
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Each sheet is given as CSV without quotes, under its name. */
export function workbook(sheets: Record<string, string>): Buffer {
  const each = (part: (id: number, name: string) => string): string =>
    Object.keys(sheets)
      .map((name, index) => part(index + 1, name))
      .join("");
  const relations = (list: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${list}</Relationships>`;
  const names = each((id, name) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`);
  return zipped({
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types"/>`,
    "_rels/.rels": relations(`<Relationship Id="rId1" Type="${RELATION}/officeDocument" Target="xl/workbook.xml"/>`),
    "xl/workbook.xml": `<workbook xmlns:r="${RELATION}"><sheets>${names}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations(
      each((id) => `<Relationship Id="rId${id}" Type="${RELATION}/worksheet" Target="worksheets/sheet${id}.xml"/>`),
    ),
    ...Object.fromEntries(
      Object.values(sheets).map((csv, index) => [`xl/worksheets/sheet${index + 1}.xml`, sheet(csv)]),
    ),
  });
}

function sheet(csv: string): string {
  const cell = (text: string, place: string): string => {
    if (Number.isNaN(Number(text))) return `<c r="${place}" t="inlineStr"><is><t>${text}</t></is></c>`;
    return text && `<c r="${place}"><v>${text}</v></c>`;
  };
  const row = (line: string, index: number): string => {
    const cells = line.split(",").map((text, column) => cell(text, `${String.fromCharCode(65 + column)}${index + 1}`));
    return `<row r="${index + 1}">${cells.join("")}</row>`;
  };
  return `<worksheet><sheetData>${csv.trim().split("\n").map(row).join("")}</sheetData></worksheet>`;
}

/** Little-endian numbers, each after its size in bytes. */
function packed(...fields: [size: 2 | 4, value: number][]): Buffer {
  return Buffer.concat(fields.map(([size, value]) => Buffer.from(new Uint32Array([value]).buffer, 0, size)));
}

function zipped(parts: Record<string, string>): Buffer {
  const [entries, index]: [Buffer[], Buffer[]] = [[], []];
  for (const [path, text] of Object.entries(parts)) {
    const [name, data, offset] = [Buffer.from(path), Buffer.from(text), Buffer.concat(entries).length];
    const facts = packed([2, 20], [4, 0], [2, 0], [2, 33], [4, crc32(data)], [4, data.length], [4, data.length]);
    const lengths = packed([2, name.length], [2, 0]);
    entries.push(packed([4, 0x04034b50]), facts, lengths, name, data);
    index.push(packed([4, 0x02014b50], [2, 20]), facts, lengths, Buffer.alloc(10), packed([4, offset]), name);
  }
  const [body, directory, count] = [Buffer.concat(entries), Buffer.concat(index), Object.keys(parts).length];
  const end = packed([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, directory.length], [4, body.length], [2, 0]);
  return Buffer.concat([body, directory, end]);
}
