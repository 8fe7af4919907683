# Only silos reach Orleans's ports. HTTP asks for the token.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silo
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: percolation}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: percolation}
      ports:
        - port: silo
        - port: gateway
    - ports:
        - port: http
