apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: sellthrough
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: sellthrough
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
  behavior:
    # A new pod spends its first moments solving, which must not call for yet more pods.
    scaleUp:
      stabilizationWindowSeconds: 60
