import '../decorated.ts';
import { check } from '../program.ts';
import '../readme.ts';

export const dynamic = 'force-dynamic';

export default async function Page() {
  return <p>{await check()}</p>;
}
