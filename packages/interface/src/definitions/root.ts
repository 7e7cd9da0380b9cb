import { warnOfSecondCopy } from '../model/installed-copy.js';
import type { InterfaceObject, TypeToken } from '../model/interface.js';
import { rootSpec } from '../specs/spec.js';
import { createInterface } from './create.js';

/** A contract that exists at run time. `T` is the type of the objects that provide it. */
// The model's type again, as a type and a value can share an exported name only if one file declares both.
export type Interface<T = unknown, Defaults = unknown> = InterfaceObject<T, Defaults> & TypeToken<T>;

/** The root interface, which every value provides. */
export const Interface: Interface = createInterface('adaptree.Interface', rootSpec, {});

// It stands here as every program that defines an interface has this module.
warnOfSecondCopy();
