import { defineInterface, implementer } from 'adaptree/interface';
import { adapted, connect } from 'adaptree/inversify';
import { expectTypeOf } from 'expect-type';
import { Container, inject, injectable } from 'inversify';
import type { Container as Container8 } from 'inversify8' with { 'resolution-mode': 'import' };

type Mailer = { send(text: string): void };
const IMailer = defineInterface<Mailer>('app.IMailer');
const IPage = defineInterface<{ text: string }>('app.IPage');
const INotifier = defineInterface<{ notify(): void }>('app.INotifier');

@injectable()
@implementer(INotifier)
class PageNotifier {
  constructor(
    @adapted(IPage) readonly page: { text: string },
    @inject(IMailer) readonly mailer: Mailer,
  ) {}
  notify() {}
}

const bridge = connect(new Container());
declare const container8: Container8;

// An interface is a typed service identifier in both versions.
expectTypeOf(bridge.forSite({}).container.get(IMailer)).toEqualTypeOf<Mailer>();
expectTypeOf(connect(container8).container.get(IMailer)).toEqualTypeOf<Mailer>();

bridge.registerAdapter(PageNotifier);
// @ts-expect-error the class does not make an IMailer
bridge.registerAdapter(PageNotifier, { provided: IMailer });
// @ts-expect-error the value is not a Mailer
container8.bind(IMailer).toConstantValue(1);
