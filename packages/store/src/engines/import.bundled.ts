/** Its name is no literal, so that a bundler does not insist on finding both drivers. */
export async function importPackage(name: string): Promise<unknown> {
  const loaded = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  return loaded.default ?? loaded;
}
