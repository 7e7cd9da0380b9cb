// Which features a tenant has switched on.
import { getUtilitiesFor } from 'adaptree/component';
import { alsoProvides, noLongerProvides } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import type { Content } from './content.js';
import { IFeature, type Feature } from './contracts.js';

export function featuresOf(tenant: object): Feature[] {
  return [...getUtilitiesFor(IFeature).values()].filter(({ marker }) => marker.providedBy(tenant));
}

/** This changes the tenant's record, so every process gives it a new registry in its next transaction. */
export function chooseFeatures(tenant: Content, names: readonly unknown[]): void {
  for (const [name, { marker }] of getUtilitiesFor(IFeature)) {
    if (names.includes(name)) alsoProvides(tenant, marker);
    else noLongerProvides(tenant, marker);
  }
}

export function makeTenant(folder: Content): void {
  makeSite(folder);
  for (const { marker, isOnAtFirst } of getUtilitiesFor(IFeature).values()) {
    if (isOnAtFirst) alsoProvides(folder, marker);
  }
}
