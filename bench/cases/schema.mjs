// Validates a record of seven fields, with a list and a nested object, through each library's Standard Schema.
// Eight schemas, each with its own key names, share the call site.
const ROLES = ['admin', 'editor', 'reader'];

/** The seven members of variant `n`, given in the order name, email, age, active, role, tags, home. */
function keyed(n, ...members) {
  const names = ['name', 'email', 'age', 'active', 'role', 'tags', 'home'];
  return Object.fromEntries(names.map((name, index) => [name + n, members[index]]));
}

/** As a request's body arrives. */
function record(n, { age = 30 + n, name = `Person ${n}`, tags = ['a', 'b', 'c'], zip = 10_000 + n } = {}) {
  const data = keyed(n, name, `p${n}@example.com`, age, n % 2 === 0, ROLES[n % 3], tags, { city: 'Paris', zip });
  return JSON.parse(JSON.stringify(data));
}

function operation(makeSchema) {
  const standards = Array.from({ length: 8 }, (_, n) => makeSchema(n)['~standard']);
  const records = standards.map((_, n) => record(n));
  standards.forEach((standard, n) => {
    if (standard.validate(records[n]).issues) throw new Error('A valid record was rejected.');
    for (const fault of [{ age: -1 }, { name: '' }, { tags: ['a', 1] }, { zip: 1.5 }]) {
      if (!standard.validate(record(n, fault)).issues) throw new Error(`${JSON.stringify(fault)} was accepted.`);
    }
  });
  return (i) => standards[i & 7].validate(records[i & 7]);
}

export const title = 'standardSchema on a valid record';
export const comparisons = [
  ['adaptree', ['zod'], 1 / 5],
  ['adaptree', ['arktype']],
];

export const contenders = {
  async adaptree() {
    const { defineInterface } = await import('adaptree/interface');
    const { Bool, Choice, Int, List, ObjectField, standardSchema, Text } = await import('adaptree/schema');
    return operation((n) => {
      const IHome = defineInterface(`bench.IHome${n}`, { members: { city: new Text(), zip: new Int() } });
      const members = keyed(
        n,
        new Text({ minLength: 1, maxLength: 80 }),
        new Text(),
        new Int({ min: 0, max: 150 }),
        new Bool(),
        new Choice({ values: ROLES }),
        new List({ valueType: new Text() }),
        new ObjectField({ schema: IHome }),
      );
      return standardSchema(defineInterface(`bench.IPerson${n}`, { members }));
    });
  },

  async arktype() {
    const { type } = await import('arktype');
    const home = { city: 'string', zip: 'number.integer' };
    const role = type.enumerated(...ROLES);
    return operation((n) =>
      type(keyed(n, '1 <= string <= 80', 'string', '0 <= number.integer <= 150', 'boolean', role, 'string[]', home)),
    );
  },

  async zod() {
    const { z } = await import('zod');
    return operation((n) => {
      const home = z.object({ city: z.string(), zip: z.int() });
      const [name, age] = [z.string().min(1).max(80), z.int().min(0).max(150)];
      return z.object(keyed(n, name, z.string(), age, z.boolean(), z.enum(ROLES), z.array(z.string()), home));
    });
  },

  async valibot() {
    const v = await import('valibot');
    return operation((n) => {
      const home = v.object({ city: v.string(), zip: v.pipe(v.number(), v.integer()) });
      const name = v.pipe(v.string(), v.minLength(1), v.maxLength(80));
      const age = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(150));
      return v.object(keyed(n, name, v.string(), age, v.boolean(), v.picklist(ROLES), v.array(v.string()), home));
    });
  },
};
