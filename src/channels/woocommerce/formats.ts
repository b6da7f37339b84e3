import type { FileFormat } from '../../files/file-format.js';
import { namesIn } from '../../files/formats/columns.js';
import { productNumberAlias } from './numbers.js';
import { readWooCommerceProducts, WOOCOMMERCE_COLUMNS } from './products-export.js';

export const wooCommerceFormats: FileFormat[] = [
  { columnNames: namesIn(WOOCOMMERCE_COLUMNS), table: readWooCommerceProducts, productNumberAlias },
];
