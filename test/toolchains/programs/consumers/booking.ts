import { defineInterface } from 'adaptree/interface';
import { Datetime, Int, TextLine } from 'adaptree/schema';

export const IBooking = defineInterface('app.IBooking', {
  members: { name: new TextLine(), seats: new Int({ min: 1, default: 1 }), start: new Datetime() },
});
