// `site.tsx` and `tenant.tsx` are the recipe in docs/toolchains.md.
import { provideUtility } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import { createFieldProperties, TextLine } from 'adaptree/schema';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { useRevision } from './site.tsx';
import { Folder, IGreeting, Tenant } from './tenant.tsx';

const ITitled = defineInterface('app.ITitled', { members: { title: new TextLine({ default: 'Untitled' }) } });
class Article {
  declare title: string;
}
createFieldProperties(Article, ITitled);

function Title({ article }: { article: Article }) {
  useRevision(article);
  return (
    <>
      <h1>{article.title}</h1>
      <button onClick={() => (article.title = 'News')}>Rename</button>
    </>
  );
}

const [plain, pirates] = [new Folder(), new Folder()];
provideUtility('Hello', { provided: IGreeting });
makeSite(pirates).registerUtility('Ahoy', { provided: IGreeting });

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <Tenant folder={plain} />
    <Tenant folder={pirates} />
    <Title article={new Article()} />
  </StrictMode>,
);
