// The content of the first start: two tenants that explain the showcase.
import { Link } from 'adaptree/tree';
import { Folder, Page } from './content.js';
import { state } from './plugins/workflow.js';
import { chooseFeatures, makeTenant } from './tenants.js';

const folder = (title: string, body: string | null): Folder => Object.assign(new Folder(), { title, body });
const page = (title: string, ...paragraphs: string[]): Page =>
  Object.assign(new Page(), { title, body: paragraphs.join('\n\n') });

function documents(greeting: string): Folder {
  const welcome = page(
    'Welcome',
    greeting,
    'Both tenants run the same code on one database. Each is a site: a folder with a registry of its own, ' +
      'which is asked first whenever a view, a button or a service is looked up here.',
    'The panel “Why this view?” shows that lookup for the page that you are reading.',
  );
  const plugins = page(
    'Switch a plugin',
    'Open Settings in the toolbar, switch a plugin on or off, and come back.',
    'Its button comes or goes, and the panel shows who wraps this view now. The other tenant stays as it was, ' +
      'and nothing is restarted.',
  );
  const copies = page(
    'Copy pages that are linked',
    'The three pages of this folder lead to each other, through “Read next”.',
    'Tick them in the folder, press Copy, and paste them into Drafts or into the other tenant. ' +
      'The copies lead to each other, and not back here.',
    'This page is for customers, so a visitor finds no trace of it.',
  );
  welcome.featured = true;
  copies.audience = 'customers';
  state.set(plugins, 'published');
  state.set(copies, 'published');
  welcome.next = new Link(plugins);
  plugins.next = new Link(copies);
  copies.next = new Link(welcome);
  return folder('Documents', 'A tour in three short pages.')
    .set('welcome', welcome)
    .set('plugins', plugins)
    .set('copies', copies);
}

function tenant(title: string, body: string, greeting: string, features: string[]): Folder {
  const site = folder(title, body)
    .set('docs', documents(greeting))
    .set('drafts', folder('Drafts', 'Room for your own pages.'));
  makeTenant(site);
  chooseFeatures(site, features);
  return site;
}

export function sampleContent(): Folder {
  const acme = tenant(
    'Acme',
    'A sober firm, where pages are reviewed before they are published.',
    'This is Acme. It started with the search and the workflow switched on, and with this page as a draft. ' +
      'View it as a visitor, and it is gone. Press Submit and Publish, and it is there for all.',
    ['search', 'workflow'],
  );
  const carnival = tenant(
    'Carnival',
    'A fair, where a theme dresses up the very same views.',
    'This is Carnival. It started with the search and the festive theme switched on.',
    ['search', 'theme'],
  );
  return folder('Tenants', null).set('acme', acme).set('carnival', carnival);
}
