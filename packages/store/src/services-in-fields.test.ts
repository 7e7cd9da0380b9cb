import { definePlugin, getGlobalSiteManager, getUtility, withSite } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { registerNodeType } from 'adaptree/tree';
import { Folder, folder, named, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';

const IMailer = defineInterface('test.IMailer');
class Mailer {
  constructor(readonly name) {}
}
getGlobalSiteManager().registerUtility(new Mailer('global'), { provided: IMailer });
const plugins = ({ name }) => [definePlugin('mail', (r) => r.registerUtility(new Mailer(name), { provided: IMailer }))];

class Form extends Folder {
  mail = { retries: 3, mailer: getUtility(IMailer) };
}
registerNodeType('test.Form', Form);

onEachEngine(({ open }) => {
  const tenants = () => open(() => folder({ acme: site(), beta: site() }), { plugins });
  const mailAt = (store, path) => store.read(async (tx) => (await tx.traverse(path)).mail);

  test.each([
    ['outside its site', () => new Form()],
    ['in its site', (acme) => withSite(acme, () => new Form())],
  ])('a node that was made %s is saved without its service, and gets that of where it is', async (_, create) => {
    const store = await tenants();
    await store.transaction(async (tx) => {
      const acme = await tx.traverse('/acme');
      acme.set('form', create(acme));
    });
    expect(await mailAt(store, '/acme/form')).toEqual({ retries: 3, mailer: { name: 'acme' } });
    await store.transaction(async (tx) => {
      const form = await tx.traverse('/acme/form');
      form.mail.retries++;
      await tx.moveTo(form, await tx.traverse('/beta'));
    });
    expect(await mailAt(store, '/beta/form')).toEqual({ retries: 4, mailer: { name: 'beta' } });
  });

  test('a service that no constructor would bring back is refused', async () => {
    const form = new Form();
    form.mail.mailer = new Mailer('own');
    const work = (await tenants()).transaction(async (tx) => (await tx.traverse('/acme')).set('form', form));
    await expect(work).rejects.toEqual(named('SerializationError', /mail\.mailer/));
  });
});
