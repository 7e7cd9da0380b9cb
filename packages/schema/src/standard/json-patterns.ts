import type { Provided } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { expressionOf, patternOf } from '../basic/pattern.js';
import {
  IASCII,
  IASCIILine,
  IDottedName,
  IEmail,
  IId,
  IPythonIdentifier,
  ITextLine,
  IURI,
  type IText,
} from '../markers.js';
import type { Draft, JSONSchema } from './drafts.js';
import { isES5Pattern, withoutFlags } from './flagless.js';

const URI = '[A-Za-z][A-Za-z0-9+.-]*:\\S*';
const NAME = '[A-Za-z_][\\p{L}\\p{N}_]*';
/** Without Unicode's properties, every character beyond ASCII must pass for a letter. */
const ES5_NAME = '[A-Za-z_][^\\x00-\\x2f\\x3a-\\x40\\x5b-\\x5e\\x60\\x7b-\\x7f]*';
const MAILBOX = "[A-Za-z0-9_.!#$%&'*+/=?^`{|}~-]+";
const LABEL = '[A-Za-z0-9](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?';

/** The rule of a field's class. */
function ownPatternOf(field: Field, name: string): string | undefined {
  // The format `email` is another rule than HTML's: validators refuse `kim@localhost` under it.
  if (IEmail.providedBy(field)) return `^${MAILBOX}@(?:${LABEL}\\.)*${LABEL}$`;
  if (IURI.providedBy(field)) return `^${URI}$`;
  if (IId.providedBy(field)) return `^(?:${URI}|${name}(?:\\.${name})+)$`;
  if (IPythonIdentifier.providedBy(field)) return `^(?:${name})?$`;
  if (IDottedName.providedBy(field)) return `^${name}(?:\\.${name}){${field.minDots},${field.maxDots ?? ''}}$`;
  if (IASCIILine.providedBy(field)) return '^[\\x00-\\x09\\x0b\\x0c\\x0e-\\x7f]*$';
  if (IASCII.providedBy(field)) return '^[\\x00-\\x7f]*$';
  return ITextLine.providedBy(field) ? '^[^\\n\\r]*$' : undefined;
}

/** The option `pattern`, unless the draft cannot say it. */
function givenPatternOf(field: Field, draft: Draft): string | undefined {
  const pattern = patternOf(field);
  const written = pattern == null ? undefined : withoutFlags(expressionOf(pattern));
  return written && draft.hasES5Patterns && !isES5Pattern(written) ? undefined : written;
}

/** A schema has room for one pattern. That goes to the user's, which says more to a reader. */
export function patternKeywords(field: Provided<typeof IText>, draft: Draft): JSONSchema {
  const own = ownPatternOf(field, draft.hasES5Patterns ? ES5_NAME : NAME);
  const given = givenPatternOf(field, draft);
  return given && own ? { pattern: given, allOf: [{ pattern: own }] } : { pattern: given ?? own };
}
