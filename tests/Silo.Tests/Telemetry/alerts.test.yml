# For `promtool test rules`: each alert fires when it should, and only then.
rule_files: [prometheus/alerts.yml]
evaluation_interval: 1m
tests:
  - name: only the running experiment that counts nothing is stalled, though its series move to another silo
    interval: 1m
    input_series:
      - { series: 'percolation_realizations_total{experiment="stuck",instance="a"}', values: '0+100x9 900x10 stale' }
      - { series: 'percolation_realizations_total{experiment="stuck",instance="b"}', values: '_x21 900x30' }
      - { series: 'percolation_experiment_state{experiment="stuck",state="running"}', values: '1x50' }
      - { series: 'percolation_realizations_total{experiment="busy"}', values: '0+100x50' }
      - { series: 'percolation_experiment_state{experiment="busy",state="running"}', values: '1x50' }
      - { series: 'percolation_realizations_total{experiment="broken"}', values: '7x50' }
      - { series: 'percolation_experiment_state{experiment="broken",state="failed"}', values: '1x50' }
    promql_expr_test:
      - expr: count by (experiment) (ALERTS{alertname="ExperimentStalled",alertstate="firing"})
        eval_time: 35m
      - expr: count by (experiment) (ALERTS{alertname="ExperimentStalled",alertstate="firing"})
        eval_time: 45m
        exp_samples: [{ labels: '{experiment="stuck"}', value: 1 }]
      - expr: count by (experiment) (ALERTS{alertname="ExperimentFailed",alertstate="firing"})
        eval_time: 5m
        exp_samples: [{ labels: '{experiment="broken"}', value: 1 }]

  - name: one failed batch is no alarm, and many are
    interval: 1m
    input_series:
      - { series: 'percolation_batches_total{outcome="failed",instance="a"}', values: '0x5 1x10' }
      - { series: 'percolation_batches_total{outcome="done",instance="a"}', values: '0+60x15' }
      - { series: 'percolation_batches_total{outcome="failed",instance="b"}', values: '0+1x15' }
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="BatchesFailing",alertstate="firing"})
        eval_time: 10m
        exp_samples: [{ labels: '{instance="b"}', value: 1 }]

  - name: a silo that is replaced is not lost, and one that vanishes is
    interval: 1m
    input_series:
      - { series: 'up{job="percolation",instance="a"}', values: '1x30 0x20' }
      - { series: 'up{job="percolation",instance="b"}', values: '1x5 stale' }
      - { series: 'up{job="percolation",instance="c"}', values: '_x8 1x10 stale' }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 26m
        exp_samples: [{ labels: '{alertname="SiloLost"}', value: 1 }]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 38m
        exp_samples: [{ labels: '{alertname="SiloLost"}', value: 1 }, { labels: '{alertname="NoSilo"}', value: 1 }]
