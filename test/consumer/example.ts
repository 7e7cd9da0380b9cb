import { defineInterface, implementer } from 'adaptree/interface';
import { getGlobalSiteManager } from 'adaptree/component';
import { ILocationInfo, IRoot, Location, located, registerLocationAdapters } from 'adaptree/location';
import { copy } from 'adaptree/copy';

export const IPage = defineInterface<{ text: string }>('app.IPage');
export const ISize = defineInterface<{ words: number }>('app.ISize');

@implementer(IRoot)
class Home extends Location {}

@implementer(IPage)
class Page extends Location {
  text = 'two words';
}

registerLocationAdapters();
getGlobalSiteManager().registerAdapter((page) => ({ words: page.text.split(' ').length }), {
  required: [IPage],
  provided: ISize,
});

const page = located(new Page(), new Home(), 'about');
console.log(ISize(page).words, ILocationInfo(page).getPath(), copy(page).__parent__);
