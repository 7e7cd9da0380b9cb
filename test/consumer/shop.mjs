// A module for the command's --app. Run with the argument `make`, it makes the store.
import { openStore } from 'adaptree/store';
import { Node, registerNodeType } from 'adaptree/tree';

class Page extends Node {}
registerNodeType('shop.Page', Page);

const options = { root: () => new Page().set('acme', new Page()) };
export default options;

if (process.argv[2] === 'make') await (await openStore('content.db', options)).close();
