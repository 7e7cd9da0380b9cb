// Switches a tenant's plugins. It offers whatever features are registered, and knows none of them.
import { definePlugin, getUtilitiesFor } from 'adaptree/component';
import { html } from 'hono/html';
import { Content, Folder, isTenant, tenantOf } from '../content.js';
import { IButton, IFeature, IView, type Button, type Reply } from '../contracts.js';
import { guard, toManage } from '../guard.js';
import { isStale, openForm, returnForm, revisionOf, type VersionedForm } from '../page/stale.js';
import { GetRequest, PostRequest, type WebRequest } from '../requests.js';
import { chooseFeatures } from '../tenants.js';
import { urlOf } from '../urls.js';

function settingsForm(tenant: Folder, request: WebRequest, chosen?: readonly unknown[]): VersionedForm {
  const features = [...getUtilitiesFor(IFeature)];
  const switches = features.map(([name, { title, description, marker }]) => {
    const isOn = chosen ? chosen.includes(name) : marker.providedBy(tenant);
    return html`<label class="switch">
      <input type="checkbox" name="features" value="${name}" ${isOn && 'checked'} />
      <span><strong>${title}</strong> <small>${description}</small></span>
    </label>`;
  });
  return {
    heading: `Settings of “${tenant.label}”`,
    submit: 'Save',
    body: html`<fieldset>
      <legend>Plugins, for this tenant alone</legend>
      ${switches}
    </fieldset>`,
    revision: revisionOf(tenant, request),
    saved: features.map(([, { title, marker }]) => [title, marker.providedBy(tenant) ? 'On' : 'Off']),
  };
}

function open(tenant: Folder, request: GetRequest): Reply | undefined {
  return isTenant(tenant) ? openForm(tenant, request, settingsForm(tenant, request)) : undefined;
}

function save(tenant: Folder, request: PostRequest): Reply | undefined {
  if (!isTenant(tenant)) return undefined;
  const chosen = request.form.getAll('features');
  if (isStale(request, revisionOf(tenant, request))) {
    return returnForm(tenant, request, settingsForm(tenant, request, chosen));
  }
  chooseFeatures(tenant, chosen);
  return { redirect: urlOf(tenant) };
}

function button(content: Content): Button | undefined {
  const tenant = tenantOf(content);
  return tenant && { label: 'Settings', view: 'settings', content: tenant };
}

export const settings = definePlugin('settings', (registry) => {
  const name = 'settings';
  guard(registry, toManage, name);
  registry.registerAdapter(open, { required: [Folder, GetRequest], provided: IView, name });
  registry.registerAdapter(save, { required: [Folder, PostRequest], provided: IView, name });
  registry.registerAdapter(button, { required: [Content], provided: IButton, name });
});
