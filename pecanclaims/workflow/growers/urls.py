from django.urls import include, path

from . import invitations, views

app_name = "growers"
all_units = [
    path("", views.loss_page, name="loss"),
    path("inspection/", views.inspection, name="inspection"),
    path("issue/", views.issue, name="issue"),
    path("sign/", views.sign, name="sign"),
    path("link/", invitations.new_link, name="new_link"),
    path("hand-over/", invitations.hand_over, name="hand_over"),
    path("submit/", views.submit, name="submit"),
    path("to-sign.pdf", views.print_all, name="print"),
]
urlpatterns = [
    path("claims/<slug:number>/all-units/", include(all_units)),
    path("claims/<slug:number>/to-sign.pdf", views.print_claim, name="print_claim"),
]
