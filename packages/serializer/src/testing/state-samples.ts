// For each kind of a node's state: a node without it, how the node gets it, and what then shows.
import { ISite } from 'adaptree/component';
import { alsoProvides, defineInterface } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import { fieldProperty, TextLine } from 'adaptree/schema';
import { allow, defineAcl, everyone, view } from 'adaptree/security';
import { defineAnnotation, Node, registerMarker, registerNodeType } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';

class Article extends Node {
  title = '';
  @fieldProperty(new TextLine({ required: false })) accessor summary;
}
Article.prototype.childConstraints = null;
registerNodeType('test.state.Article', Article);

const IMarked = defineInterface('test.state.IMarked');
registerMarker(IMarked);
const rating = defineAnnotation('test.state.rating', () => 0);
const sharing = defineAcl('test.state.sharing');

function sample(give, has, { create = () => new Article(), inCopy = true, inDeepCopy = true } = {}) {
  return { create, give, has, inCopy, inDeepCopy };
}

export const stateSamples = {
  annotations: sample(
    (node) => rating.set(node, 5),
    (node) => rating.query(node) === 5,
  ),
  acls: sample(
    (node) => sharing.set(node, [allow(everyone, view)]),
    (node) => sharing.get(node).length === 1,
  ),
  markers: sample((node) => alsoProvides(node, IMarked), IMarked.providedBy.bind(IMarked)),
  site: sample(makeSite, ISite.providedBy.bind(ISite), { inCopy: false }),
  fields: sample(
    (node) => (node.title = 'Given'),
    (node) => node.title === 'Given',
  ),
  fieldProperties: sample(
    (node) => (node.summary = 'Given'),
    (node) => node.summary === 'Given',
  ),
  uuid: sample(
    (node) => (node.uuid = 'given'),
    (node) => node.uuid === 'given',
    { inCopy: false, inDeepCopy: false },
  ),
  children: sample(
    (node) => node.set('count', 3),
    (node) => node.get('count') === 3,
  ),
  nodespaces: sample(
    (node) => node.attrs.set('lang', 'en'),
    (node) => node.attrs.get('lang') === 'en',
  ),
  content: sample(
    (node) => node.setAttribute('class', 'given'),
    (node) => node.getAttribute('class') === 'given',
    { create: () => new Element('p') },
  ),
};
