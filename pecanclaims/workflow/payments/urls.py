from django.urls import path

from . import views

app_name = "payments"
urlpatterns = [
    path("payments/", views.payment_list, name="list"),
    path("claims/<slug:number>/payments/", views.claim_payments, name="claim"),
    path("claims/<slug:number>/payments/<slug:part>/record/", views.record, name="record"),
    path("claims/<slug:number>/payments/<slug:part>/correct/", views.correct, name="correct"),
    path("claims/<slug:number>/payments/<slug:part>/void/", views.void, name="void"),
    path("claims/<slug:number>/payments/<slug:part>/release/", views.release, name="release"),
    path("claims/<slug:number>/payments/<slug:part>/forfeit/", views.forfeit, name="forfeit"),
]
