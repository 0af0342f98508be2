from django.urls import path

from . import account_views, checks, views

app_name = "payments"
urlpatterns = [
    path("payments/", views.payment_list, name="list"),
    path("claims/<slug:number>/payments/", views.claim_payments, name="claim"),
    path("payments/check/<int:pk>/", checks.check_page, name="check"),
    path("payments/interest/", account_views.interest_rates, name="interest"),
    path("claims/<slug:number>/payments/parties/", account_views.parties, name="parties"),
    path("claims/<slug:number>/payments/money/", account_views.money, name="money"),
    path("claims/<slug:number>/payments/interest/", account_views.interest_paid, name="interest_paid"),
    path("claims/<slug:number>/payments/<slug:part>/record/", views.record, name="record"),
    path("claims/<slug:number>/payments/<slug:part>/correct/", views.correct, name="correct"),
    path("claims/<slug:number>/payments/<slug:part>/void/", views.void, name="void"),
    path("claims/<slug:number>/payments/<slug:part>/release/", views.release, name="release"),
    path("claims/<slug:number>/payments/<slug:part>/forfeit/", views.forfeit, name="forfeit"),
]
