export class Money {
  #cents: number;

  constructor(cents: number) {
    this.#cents = cents;
  }

  plus(other: Money): Money {
    return new Money(this.#cents + other.#cents);
  }
}

const PRICES = new Map([
  ["tea", 350],
  ["jam", 420],
]);

/** Reads an order such as "2 tea, 1 jam". */
export function parseOrder(order: string): Map<string, number> {
  const lines = order.split(",").map((line) => line.trim().split(" "));
  return new Map(lines.map(([count, item]) => [item, Number(count)]));
}

export function invoice(order: string, date: Date) {
  const lines = [...parseOrder(order)].map(([item, count]) => ({
    item,
    count,
    price: new Money(count * (PRICES.get(item) ?? 0)),
  }));
  return { date, lines, total: lines.reduce((sum, { price }) => sum.plus(price), new Money(0)) };
}

export function receipt(order: string) {
  const id = crypto.randomUUID();
  return { id, link: `/receipts/${id}`, order, paidAt: new Date().toISOString() };
}
