// npm run test:browser
import './library.mjs';
import './showcase.mjs';
