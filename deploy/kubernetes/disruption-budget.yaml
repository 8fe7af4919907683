# No finished work is lost when all silos stop, but the others carry on if they stop one at a time.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: percolation}
