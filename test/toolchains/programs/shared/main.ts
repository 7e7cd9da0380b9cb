// The README's example and the shared program, in a runtime that has files and `require`.
import { createRequire } from 'node:module';
import { getGlobalSiteManager } from 'adaptree/component';
import { Directory } from 'adaptree/tree/fs';
import { check } from './program.ts';
import './readme.ts';
import { same } from './same.ts';

const required = createRequire(import.meta.url)('adaptree/component');
same(required.getGlobalSiteManager() === getGlobalSiteManager(), true);
same(new Directory('.').has('main.ts'), true);
console.log(await check());
