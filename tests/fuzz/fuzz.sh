#!/bin/sh
# Usage: tests/fuzz/fuzz.sh csv|npy|polynomial_text [SECONDS]
# Builds one fuzz target with Clang, ASan and UBSan, and runs it. The corpus and any finding stay in
# build/fuzz; a finding that has been fixed belongs in tests/fuzz/seeds.
set -eu
parser=${1:?name a parser: csv, npy or polynomial_text}
cd "$(dirname "$0")/../.."
flags='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
cmake -B build/fuzz -DHORNER_FUZZ=ON -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_C_COMPILER=clang -DCMAKE_C_FLAGS="$flags" \
    -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_CXX_FLAGS="$flags" >/dev/null
cmake --build build/fuzz --target "fuzz_$parser" >/dev/null
mkdir -p "build/fuzz/corpus/$parser"
exec "build/fuzz/tests/fuzz/fuzz_$parser" -max_total_time="${2:-300}" -max_len=600 -timeout=60 \
    -dict=tests/fuzz/tokens.dict -artifact_prefix=build/fuzz/ \
    "build/fuzz/corpus/$parser" "tests/fuzz/seeds/$parser"
