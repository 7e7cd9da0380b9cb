test('decorators run', () => import('./decorated.ts'));
