// Switches a tenant's plugins. It offers whatever features are registered, and knows none of them.
import { definePlugin, getUtilitiesFor } from 'adaptree/component';
import { html } from 'hono/html';
import { Content, Folder, isTenant, tenantOf } from '../content.js';
import { GetRequest, IButton, IFeature, IView, PostRequest } from '../contracts.js';
import type { Button, Reply, Screen } from '../contracts.js';
import { postForm } from '../page/forms.js';
import { chooseFeatures } from '../tenants.js';
import { urlOf } from '../urls.js';

function settingsForm(tenant: Folder, request: GetRequest): Screen | undefined {
  if (!isTenant(tenant)) return undefined;
  const switches = [...getUtilitiesFor(IFeature)].map(
    ([name, { title, description, marker }]) =>
      html`<label class="switch">
        <input type="checkbox" name="features" value="${name}" ${marker.providedBy(tenant) && 'checked'} />
        <span><strong>${title}</strong> <small>${description}</small></span>
      </label>`,
  );
  const body = html`<fieldset>
    <legend>Plugins, for this tenant alone</legend>
    ${switches}
  </fieldset>`;
  return { heading: `Settings of “${tenant.label}”`, main: postForm(tenant, request, 'Save', body) };
}

function save(tenant: Folder, { form }: PostRequest): Reply | undefined {
  if (!isTenant(tenant)) return undefined;
  chooseFeatures(tenant, form.getAll('features'));
  return { redirect: urlOf(tenant) };
}

function button(content: Content): Button | undefined {
  const tenant = tenantOf(content);
  return tenant && { label: 'Settings', url: urlOf(tenant, { view: 'settings' }) };
}

export const settings = definePlugin('settings', (registry) => {
  const name = 'settings';
  registry.registerAdapter(settingsForm, { required: [Folder, GetRequest], provided: IView, name });
  registry.registerAdapter(save, { required: [Folder, PostRequest], provided: IView, name });
  registry.registerAdapter(button, { required: [Content], provided: IButton, name });
});
