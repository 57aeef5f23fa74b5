#!/bin/sh
# Usage: run.sh FOLDER, where FOLDER holds pathdex and pathdexd.
# Builds indexes of the invented inputs beside this script, serves them, queries them and stops.
set -eu

programs=$(cd "$1" && pwd)
PATH=$programs:$PATH
work=$(mktemp -d)
daemon=
trap '[ -z "$daemon" ] || kill "$daemon"; rm -rf "$work"' EXIT
trap 'exit 1' INT TERM
cp "$(dirname "$0")"/* "$work"
cd "$work"

say() {
    printf '\n# %s\n' "$1"
}

show() {
    printf '$ %s\n' "$1"
    eval "$1"
}

say 'Build each index once: a gene, two sequences, a word, glycans, two rankings, an automaton.'
show 'pathdex build mem gene.xgfa -o gene.pdx'
show 'pathdex build mem --msa strains.fa -o strains.pdx'
show 'pathdex build mem plasmids.fa -o plasmids.pdx'
show 'pathdex build st banana.txt -o banana.pdx'
show 'pathdex build paths glycans.tsv -o glycans.pdx'
show 'pathdex build join taste.order price.order -o fruit.pdx'
show 'pathdex build lcp laugh.tsv -o laugh.pdx'

say 'Serve all indexes of this folder on a free port.'
echo '$ pathdexd --listen 127.0.0.1:0 . &'
: >log
pathdexd --listen 127.0.0.1:0 . 2>log &
daemon=$!
until grep -q '^pathdexd: ready' log; do
    kill -0 "$daemon" 2>/dev/null || { daemon=; cat log; exit 1; }
    sleep 0.05
done
cat log
show "export PATHDEX_SERVER=$(sed -n 's/.*listening on //p' log)"

say 'Maximal exact matches as GAF. They run across nodes, and < is the reverse strand.'
show 'pathdex mem gene reads.fa -l 18'
show 'pathdex mem plasmids reads.fa -l 18'

say 'Only the matches that lie in no longer one.'
show 'pathdex mem gene reads.fa -l 18 --mode smem'

say 'On the graph made from their alignment, with the strains that hold each match.'
show 'pathdex mem strains reads.fa -l 18 --mode smem --names'

say 'The reads aligned to the graph, errors and all.'
show 'pathdex align gene reads.fa'

say 'Which pieces of a text occur in which: in banana[0:4] and banana[0:3], then among patterns.'
show 'pathdex st contains banana 0 4 na 0 3 na'
show 'pathdex st subpatterns banana nan an ban --proper'

say 'Where each path of a motif starts: the path, the glycan, the node, its name and the query.'
show "pathdex paths find glycans 'Gal(b1-4)[Fuc(a1-3)]GlcNAc'"

say 'How often each glycan holds each motif of a list, whole and with its linkages.'
show 'pathdex paths table glycans motifs.csv'

say 'What comes no later than plum in both rankings.'
show 'pathdex join predecessors fruit plum'

say 'The LCP array of a graph that spells ha!, haha! and so on; then the longest match at each letter.'
show 'pathdex lcp array laugh | xargs'
show 'pathdex lcp ms laugh ahahhax'

say 'A picture: the dot plot of a read against the gene.'
show 'pathdex draw mem gene.pdx rearranged.fa -l 8 --mode smem >plot.svg; grep -o "query [^<]*, graph[^<]*" plot.svg'

say 'Any method, as a MessagePack-RPC client sees it.'
show "pathdex call mem.find gene '[\"CCTGAAGCTTCATAGCGGAT\"]' '{\"min_length\": 15}'"

say 'Stop the daemon.'
kill "$daemon"
pid=$daemon
daemon=
wait "$pid"
tail -n 1 log
