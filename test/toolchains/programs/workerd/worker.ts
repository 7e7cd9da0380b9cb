import { withSite } from 'adaptree/component';
import { check, root } from './program.ts';
import './readme.ts';

// A site that is used as the worker starts must not keep requests from being followed.
withSite(root, () => undefined);

export default { test: async () => console.log(await check()) };
