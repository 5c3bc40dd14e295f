import { recordSearch } from './record.js';

globalThis.result = recordSearch();
