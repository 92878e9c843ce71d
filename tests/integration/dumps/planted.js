// node planted.js FILE: the twin of Planted.java. It also has values that no result may hold, in
// strings, in the keys of dictionaries, and in a regular expression.
'use strict';

class Tidy {
  constructor() {
    Object.assign(this, {a: 1, b: 2, c: 3, d: 4, e: 5, f: 6});
  }
}

class Stray {
  constructor(number) {
    this.number = number;
  }
}

class Cell {
  constructor(stray, next) {
    this.first = new Tidy();
    this.stray = stray;
    this.last = new Tidy();
    this.next = next;
  }
}

const count = 100000;
// A snapshot lists what an array holds together, and this one is older than all the cells.
const strays = Array.from({length: count}, (_, i) => new Stray(i));
globalThis.strays = strays;
gc();
globalThis.cells = null;
for (let i = 0; i < count; i++) globalThis.cells = new Cell(strays[(i * 48271) % count], globalThis.cells);

const secret = (i) => ['hunter', i].join('');
const secrets = {
  texts: Array.from({length: 2000}, (_, i) => secret(i)),
  byUser: Object.fromEntries(Array.from({length: 2000}, (_, i) => [secret(i), [i, i]])),
  ofOneKey: Array.from({length: 2000}, (_, i) => ({[secret(i)]: [i, i]})),
  ofTheSameKey: Array.from({length: 2000}, (_, i) => ({[secret(7)]: [i, i]})),
  callbacks: Array.from({length: 2000}, (_, i) => ((stray) => () => stray)(new Stray(i))),
  patterns: Array.from({length: 2000}, (_, i) => new RegExp(secret(i))),
};
globalThis.sessions = {'hunter': Array.from({length: 200000}, (_, i) => [i])};
globalThis.readSecrets = () => secrets;
require('v8').writeHeapSnapshot(process.argv[2]);
