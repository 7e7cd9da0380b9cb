import './decorated.ts';
import './page.tsx';
import { checkWithoutWaiting } from './program.ts';
import './readme.ts';

checkWithoutWaiting();
console.log('adaptree works');
