import { check } from '../../../program.ts';

export async function GET() {
  return new Response(await check());
}
