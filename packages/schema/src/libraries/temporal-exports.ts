// `temporal-bridge.ts` adds to the polyfill's declarations through this module. If it named the polyfill itself, a user's
// compiler would write that name into their declarations, also where the polyfill is out of their reach.
export type * from 'temporal-polyfill';
