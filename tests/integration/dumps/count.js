// node count.js FILE: counts a snapshot's nodes and strong edges, independently of gclab.
'use strict';
const {snapshot, nodes, edges} = JSON.parse(require('fs').readFileSync(process.argv[2], 'utf8'));
const {node_fields: nodeFields, edge_fields: edgeFields, edge_types: [edgeTypes]} = snapshot.meta;

const targets = new Map();
let edge = 0;
for (let node = 0; node < nodes.length; node += nodeFields.length) {
  targets.set(node, []);
  const end = edge + edgeFields.length * nodes[node + nodeFields.indexOf('edge_count')];
  for (; edge < end; edge += edgeFields.length)
    if (!['weak', 'shortcut'].includes(edgeTypes[edges[edge + edgeFields.indexOf('type')]]))
      targets.get(node).push(edges[edge + edgeFields.indexOf('to_node')]);
}

const live = new Set([0]);
for (const node of live) targets.get(node).forEach((target) => live.add(target));
console.log(targets.size, [...targets.values()].flat().length, live.size);
