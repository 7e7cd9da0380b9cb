// npm run test:browser
import './library.mjs';
import './showcase.mjs';
import './back-and-tabs.mjs';
