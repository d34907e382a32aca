"""What would each proposal have paid on our past claims?"""
