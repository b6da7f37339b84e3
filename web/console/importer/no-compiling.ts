// The page's security policy forbids it. This must run before any schema is made.
import * as z from 'zod';

z.config({ jitless: true });
