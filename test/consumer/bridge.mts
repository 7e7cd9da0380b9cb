import { defineInterface, implementer } from 'adaptree/interface';
import { adapted, connect } from 'adaptree/inversify';
import { Container, inject, injectable } from 'inversify';

const IMailer = defineInterface<{ host: string }>('app.IMailer');
const INotifier = defineInterface<{ describe(): string }>('app.INotifier');

@injectable()
@implementer(INotifier)
class Notifier {
  constructor(
    @adapted() readonly text: string,
    @inject(IMailer) readonly mailer: { host: string },
  ) {}

  describe(): string {
    return `${this.text} by ${this.mailer.host}`;
  }
}

const container = new Container();
container.bind(IMailer).toConstantValue({ host: 'mail' });
connect(container).registerAdapter(Notifier);
console.log(INotifier('news').describe(), container.get(IMailer).host);
