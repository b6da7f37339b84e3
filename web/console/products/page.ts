import { productPage } from './product.js';
import { searchPage } from './search.js';

export const draw = (id?: string) => (id === undefined ? searchPage() : productPage(id));
