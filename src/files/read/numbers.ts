import { InvalidInputError } from '../../model/errors.js';
import type { Table } from './table.js';

export type DecimalMark = 'point' | 'comma';

const DECORATION =
  /[\s'’\p{Currency_Symbol}]|[.,]-(?=\D*$)|^[A-Z]{3}(?=[\s\d-])|^[A-Z]{1,2} ?\$|^(?:kr|Fr)\.?|(?<=[\s\d])(?:[A-Z]{3}|zł|kr\.?|Kč|Ft|lei)$/gu;
const SPELLINGS: Record<DecimalMark, RegExp> = {
  point: /^[+-]?(?=\.?\d)(\d*|[1-9]\d{0,2}(,\d\d)*(,\d{3})+)(\.\d*)?(e[+-]?\d+)?$/i,
  comma: /^[+-]?(?=,?\d)(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?(e[+-]?\d+)?$/i,
};

/** Without currency and spacing, and with the accountant's (3) and 3- as -3. */
const bare = (text: string) =>
  text
    .slice(0, 100)
    .normalize('NFKC')
    .replace(DECORATION, '')
    .replace('−', '-')
    .replace(/^\((.*)\)$|^(.*)-$/, '-$1$2');

const marksThatFit = (text: string) => (['point', 'comma'] as const).filter((mark) => SPELLINGS[mark].test(text));

/** Reads the numbers of some columns. Their other values tell whether 1.234 is about one or about a thousand. */
export function numberReader(table: Table, columns: (number | undefined)[], given?: DecimalMark) {
  const shown = table.sample
    .flatMap(({ cells }) => columns.map((column) => cells[column ?? -1]))
    .map((cell) => (typeof cell === 'string' ? marksThatFit(bare(cell)) : []))
    .find((marks) => marks.length === 1)?.[0];
  const fileMark = given ?? shown ?? (table.delimiter === ';' ? undefined : 'point');

  return (text: string, field: string): number => {
    if (/^-?\d+(\.\d\d?)?$/.test(text)) return Number(text);
    const digits = bare(text);
    const marks = marksThatFit(digits);
    const quoted = `${field}: "${text.slice(0, 60)}"`;
    if (!marks.length) throw new InvalidInputError(`${quoted} is not a number`);
    const mark = marks.length === 1 || !/[.,]/.test(digits) ? marks[0] : fileMark;
    if (!mark) throw new InvalidInputError(`${quoted} is ambiguous; add --decimal point or --decimal comma`);
    return Number(mark === 'point' ? digits.replaceAll(',', '') : digits.replaceAll('.', '').replace(',', '.'));
  };
}
