/** Its name is no literal, so that a bundler does not insist on finding both drivers. */
export async function importPackage(name: string): Promise<unknown> {
  const loaded = name.endsWith('.json')
    ? await import(/* webpackIgnore: true */ /* @vite-ignore */ name, { with: { type: 'json' } })
    : await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  return loaded.default ?? loaded;
}
