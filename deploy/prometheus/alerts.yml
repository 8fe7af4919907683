# An experiment's series come from one silo at a time, and move when silos come and go: hence `max by (experiment)`.
groups:
  - name: percolation
    rules:
      # Half an hour in all. Raise `for` where one realization takes longer than that.
      - alert: ExperimentStalled
        expr: |
          changes((max by (experiment) (percolation_realizations_total))[10m:1m]) == 0
          and on (experiment) percolation_experiment_state{state=~"running|paused"}
        for: 20m
        labels:
          severity: warning
        annotations:
          summary: '{{ $labels.experiment }} has counted no realization for half an hour.'
          description: '`percolate status` says what it waits for.'

      - alert: ExperimentFailed
        expr: max by (experiment) (percolation_experiment_state{state="failed"})
        labels:
          severity: critical
        annotations:
          summary: '{{ $labels.experiment }} has failed.'
          description: '`percolate status` gives the cause. Its finished work is kept.'

      - alert: BatchesFailing
        expr: sum by (instance) (increase(percolation_batches_total{outcome="failed"}[10m])) > 2
        labels:
          severity: warning
        annotations:
          summary: 'Batches keep failing on {{ $labels.instance }}.'
          description: The dashboard's cluster page gives the causes.

      # A dead silo may stop answering, or vanish from discovery, so this counts the living. Scaling down sets it off too.
      - alert: SiloLost
        expr: |
          max_over_time((sum(up{job="percolation"}))[30m:1m]) - (sum(up{job="percolation"}) or vector(0)) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: 'Silos lost in the last half hour and not replaced: {{ $value }}.'

      - alert: NoSilo
        expr: absent(up{job="percolation"} == 1)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No silo answers, so nothing is computed.
