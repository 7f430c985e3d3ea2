apiVersion: v1
kind: Service
metadata:
  name: sellthrough
spec:
  selector:
    app.kubernetes.io/name: sellthrough
  ports:
    - name: http
      port: 80
      targetPort: http
