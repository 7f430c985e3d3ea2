apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sellthrough
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: sellthrough
