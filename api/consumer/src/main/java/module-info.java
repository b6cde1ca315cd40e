module example {
  requires io.github.sinkhorn4j;
}
