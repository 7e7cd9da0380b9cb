/* global test, expect */
const { getUtility, provideUtility } = require('adaptree/component');
const { defineInterface } = require('adaptree/interface');
const schema = require('adaptree/schema');

test('adaptree works in Jest with no configuration', () => {
  const IDay = defineInterface('app.IDay', { members: { day: new schema.Date(), share: new schema.Rational() } });
  provideUtility(schema.parse(IDay, { day: '2026-03-04', share: '1/3' }));
  expect(getUtility(IDay).day.month).toBe(3);
});
