// This module gets the ES builds of the libraries, and adaptree their CommonJS builds, with other classes.
import { defineInterface, type Provided } from 'adaptree/interface';
import * as schema from 'adaptree/schema';
import { deserialize, Node, registerNodeType, registerValueType, serialize } from 'adaptree/tree';
import { Complex } from 'complex.js';
import { Decimal } from 'decimal.js';
import Fraction from 'fraction.js';
import { same } from './same.ts';

const IReading = defineInterface('app.IReading', {
  members: {
    price: new schema.Decimal({ max: new Decimal('9.5') }),
    share: new schema.Rational({ max: new Fraction(1, 2) }),
    wave: new schema.Complex(),
  },
});
const theirs: Provided<typeof IReading> = {
  price: new Decimal('0.1'),
  share: new Fraction(1, 3),
  wave: new Complex(1, 2),
};
const ours = schema.parse(IReading, { price: '0.1', share: '1/3', wave: '1+2j' });
export const back: [Decimal, number | bigint | Fraction, number | bigint | Fraction | Complex] = [
  ours.price,
  ours.share,
  ours.wave,
];

const { validate } = schema.standardSchema(IReading)['~standard'];
same(validate(theirs).issues, undefined);
same(validate({ ...theirs, price: new Decimal(10), share: new Fraction(2, 3) }).issues?.length, 2);

class Log extends Node {
  readings: Provided<typeof IReading>[] = [];
}
registerNodeType('app.Log', Log);
registerValueType('app.Decimal', Decimal, { write: String, read: (text) => new Decimal(text) });
registerValueType('app.Fraction', Fraction, {
  write: (value) => value.toFraction(),
  read: (text) => new Fraction(text),
});
registerValueType('app.Complex', Complex, { write: String, read: (text) => new Complex(text) });

const saved = serialize(Object.assign(new Log(), { readings: [theirs, { ...ours }] }));
const { readings } = deserialize(saved, null, { as: Log });
same(
  readings.map((reading) => Object.values(reading).join()),
  ['0.1,0.(3),1 + 2i', '0.1,0.(3),1 + 2i'],
);
console.log('adaptree works');
