# shellcheck shell=bash
# Sourced by run-local and benchmark: how to build the module, and to start a JVM that can run Spark
# on loopback.
module=$(CDPATH='' cd -P -- "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
root=$(dirname "$module")
target=$module/target

fail() {
  echo "sinkhorn: $1" >&2
  exit 1
}

# build MAVEN_OPTION...
build() {
  local log
  command -v mvn >/dev/null || fail "Maven (mvn) is needed to build the Spark module"
  if [[ -t 2 ]]; then echo "Building Sinkhorn4j for Spark..." >&2; fi
  if ! log=$(cd "$root" && mvn -B -q -pl spark -am "$@" package 2>&1 </dev/null); then
    printf '%s\n' "$log" >&2
    fail "the build failed"
  fi
}

# spark_java EXTRA_CLASS_PATH ARGUMENT...
spark_java() {
  local class_path java_opts
  class_path=$(cat "$target/spark-classpath.txt")${1:+:$1}
  shift
  read -r -a java_opts <<<"${JAVA_OPTS:-}"
  # In the C locale the JVM cannot open a file whose name is not ASCII.
  case ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} in
    C | POSIX) export LC_ALL=C.UTF-8 ;;
  esac
  export SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=127.0.0.1
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" "@$module/local/jvm.options" \
    -Dlog4j2.configurationFile="$module/local/log4j2.properties" \
    ${java_opts[@]+"${java_opts[@]}"} -cp "$class_path" "$@"
}
