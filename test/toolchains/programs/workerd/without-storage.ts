import { checkWithoutWaiting } from './program.ts';

export default {
  test() {
    checkWithoutWaiting();
    console.log('adaptree works');
  },
};
