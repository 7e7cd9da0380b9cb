import { check } from '../../../program.ts';

export const runtime = 'edge';

export async function GET() {
  return new Response(await check());
}
