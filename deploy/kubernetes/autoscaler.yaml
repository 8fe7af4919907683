# A silo with work uses all of its cores, and one without uses almost none. So the cluster doubles every minute while there is
# work for every thread, and shrinks when the experiments end. maxReplicas is the cap on the bill.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: silo
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: silo}
  # One must stay, to take new experiments.
  minReplicas: 1
  maxReplicas: 16
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 50}
  behavior:
    scaleUp:
      policies:
        - {type: Percent, value: 100, periodSeconds: 60}
    scaleDown:
      stabilizationWindowSeconds: 300
