// node shop.js ORDERS FILE: runs a small web shop, then writes a snapshot of its heap.
// Orders come from random customers and old ones expire, so the heap has aged. Shop.java is its twin.
'use strict';
const v8 = require('v8');

let seed = 1;
function randomBelow(bound) {
  seed = (seed * 48271) % 2147483647;
  return seed % bound;
}

class Product {
  constructor(number) {
    this.name = ['product', number].join('-');
    this.cents = 100 + randomBelow(10000);
  }
}

class Customer {
  constructor(name) {
    this.name = name;
    this.orders = [];
  }
}

class Line {
  constructor(product, quantity) {
    this.product = product;
    this.quantity = quantity;
  }
}

class Order {
  constructor(code, customer, lines) {
    this.code = code;
    this.customer = customer;
    this.lines = lines;
  }
}

class Shop {
  constructor(orderCount) {
    this.orderCount = orderCount;
    this.products = Array.from({length: 1 + orderCount / 20}, (_, number) => new Product(number));
    this.customers = new Map();
    this.ordersByCode = new Map();
  }

  placeOrder(number) {
    const name = ['customer', randomBelow(1 + (this.orderCount >> 2))].join('-');
    if (!this.customers.has(name)) this.customers.set(name, new Customer(name));
    const customer = this.customers.get(name);
    if (this.ordersByCode.size >= this.orderCount && customer.orders.length > 0)
      this.ordersByCode.delete(customer.orders.shift().code);
    const lines = Array.from({length: 1 + randomBelow(4)}, () =>
      new Line(this.products[randomBelow(this.products.length)], 1 + randomBelow(5)));
    const order = new Order([randomBelow(1000000), number].join('/'), customer, lines);
    customer.orders.push(order);
    this.ordersByCode.set(order.code, order);
  }
}

const orderCount = Number(process.argv[2]);
globalThis.shop = new Shop(orderCount);
for (let number = 0; number < 2 * orderCount; number++) globalThis.shop.placeOrder(number);
v8.writeHeapSnapshot(process.argv[3]);
