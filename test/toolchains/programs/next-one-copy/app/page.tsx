import { provideUtility } from 'adaptree/component';
import { loadModel } from '../load-model.js';

export const dynamic = 'force-dynamic';

export default async function Page() {
  const { check, ICurrency } = await loadModel();
  provideUtility('set by the page', { provided: ICurrency, name: 'probe' });
  return <p>{await check()}</p>;
}
