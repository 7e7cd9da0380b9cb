import { getUtility } from 'adaptree/component';
import { loadModel } from '../../../load-model.js';

export async function GET() {
  const { ICurrency } = await loadModel();
  return new Response(getUtility(ICurrency, 'probe'));
}
