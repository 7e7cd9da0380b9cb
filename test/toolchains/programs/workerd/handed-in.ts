import { AsyncLocalStorage } from 'node:async_hooks';
import { useAsyncLocalStorage } from 'adaptree/component';
import { check } from './program.ts';

useAsyncLocalStorage(AsyncLocalStorage);

export default { test: async () => console.log(await check()) };
