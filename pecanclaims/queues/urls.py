from django.urls import path

from .views import assign, claims, history, home, review, spot_checks

app_name = "queues"
urlpatterns = [
    path("", home.home, name="home"),
    path("claims/", claims.claims, name="claims"),
    path("review/", review.queue, name="review"),
    path("review/next/", review.next_review, name="next_review"),
    path("review/after/<slug:number>/", review.after_review, name="after_review"),
    path("assign/", assign.assign, name="assign"),
    path("claims/<slug:number>/history/", history.claim_history, name="claim_history"),
    path("policies/<int:pk>/history/", history.policy_history, name="policy_history"),
    path("reports/history/", history.company_history, name="company_history"),
    path("reports/review/", spot_checks.report, name="spot_checks"),
    path("reports/review/<int:crop_year>/draw/", spot_checks.draw, name="draw"),
    path("reports/review/add/", spot_checks.add, name="add_spot_check"),
    path("claims/<slug:number>/findings/", spot_checks.findings, name="findings"),
]
